plugin_sources += files(
  'gstakchip.c',
  'gstakchipproperties.c',
  'gstakdeccontrol.c',
  'gstakdecsrc.c',
)
