common_sources += files(
  'conceal.c',
  'detect.c',
  'dropouts.c',
  'levels.c',
  'profile.c',
  'record.c',
)
simd_sources += files('kernels.c')
