plugin_sources += files(
  'gstbt656caps.c',
  'gstbt656enc.c',
  'gstbt656enccaps.c',
  'gstbt656output.c',
  'gstbt656parse.c',
  'gstbt656properties.c',
  'gstbt656timeline.c',
  'gstbt656typefind.c',
  'gstbt656words.c',
)
