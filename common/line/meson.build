common_sources += files(
  'dropoutlist.c',
  'filter.c',
  'format.c',
  'kernels.c',
)
simd_sources += files(
  'kernels/carrier.c',
  'kernels/codes.c',
  'kernels/comb.c',
  'kernels/filters.c',
  'kernels/frames.c',
  'kernels/table.c',
  'kernels/tiles.c',
)
