plugin_sources += files(
  'gstakcapture.c',
  'gstakdecsrc.c',
)
