common_sources += files(
  'draw.c',
  'service.c',
)
