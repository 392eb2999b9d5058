common_sources += files(
  'switch.c',
)
