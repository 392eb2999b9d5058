common_sources += files(
  'raster.c',
  'resample.c',
)
