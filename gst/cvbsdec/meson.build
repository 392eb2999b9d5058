plugin_sources += files(
  'gstcvbsdec.c',
  'gstcvbsframes.c',
  'gstcvbsproperties.c',
  'gstcvbspull.c',
)
