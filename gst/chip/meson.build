plugin_sources += files(
  'gstakchip.c',
  'gstakchipconfig.c',
  'gstakchipproperties.c',
  'gstakerror.c',
  'gstaksimulation.c',
  'gstakuri.c',
)
