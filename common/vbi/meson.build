common_sources += files(
  'draw.c',
  'meaning.c',
  'service.c',
)
