common_sources += files(
  'board.c',
  'card.c',
  'model.c',
  'output.c',
  'switch.c',
)
