plugin_sources += files(
  'gstbt656caps.c',
  'gstbt656enc.c',
  'gstbt656frames.c',
  'gstbt656marks.c',
  'gstbt656output.c',
  'gstbt656parse.c',
  'gstbt656pull.c',
  'gstbt656push.c',
  'gstbt656seek.c',
  'gstbt656timeline.c',
  'gstbt656typefind.c',
)
