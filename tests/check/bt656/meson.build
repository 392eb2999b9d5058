suites += [
  ['bt656', 'raster', files('raster.c'), []],
]
