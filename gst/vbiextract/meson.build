plugin_sources += files(
  'gstvbiextract.c',
  'gstvbioutput.c',
  'gstvbisource.c',
)
