plugin_sources += files(
  'gstakcapture.c',
  'gstakchip.c',
  'gstakchipproperties.c',
  'gstakdeccontrol.c',
  'gstakdecsrc.c',
)
