common_sources += files(
  'simd.c',
)
