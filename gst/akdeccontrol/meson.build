plugin_sources += files(
  'gstakdeccontrol.c',
)
