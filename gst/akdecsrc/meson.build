plugin_sources += files(
  'gstakdecsrc.c',
  'gstakdecv4l2src.c',
  'gstakportreader.c',
)
