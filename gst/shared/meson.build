plugin_sources += files(
  'gstakmeta.c',
)
