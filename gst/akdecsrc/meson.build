plugin_sources += files(
  'gstakcapture.c',
  'gstakchip.c',
  'gstakchipconfig.c',
  'gstakchipproperties.c',
  'gstakdeccontrol.c',
  'gstakdecsrc.c',
  'gstakerror.c',
  'gstaksimulation.c',
)
