plugin_sources += files(
  'gstcvbsdec.c',
  'gstcvbsframes.c',
  'gstcvbsnominal.c',
  'gstcvbsproperties.c',
  'gstcvbspull.c',
)
