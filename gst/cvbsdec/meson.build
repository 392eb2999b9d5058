plugin_sources += files(
  'gstcvbsdec.c',
  'gstcvbssampling.c',
)
