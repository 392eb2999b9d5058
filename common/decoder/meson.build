common_sources += files(
  'norm.c',
  'picture.c',
)
