common_sources += files(
  'back.c',
  'chroma.c',
  'luma.c',
  'output.c',
  'pack.c',
  'pool.c',
  'render.c',
  'secam.c',
  'separate.c',
)
