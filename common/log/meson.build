common_sources += files(
  'log.c',
)
