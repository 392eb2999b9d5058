common_sources += files(
  'back.c',
  'chroma.c',
  'luma.c',
  'output.c',
  'secam.c',
  'separate.c',
)
