common_sources += files(
  'norm.c',
)
