common_sources += files(
  'raster.c',
)
