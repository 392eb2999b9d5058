common_sources += files(
  'raster.c',
  'writer.c',
)
