common_sources += files(
  'format.c',
  'port.c',
  'route.c',
)
