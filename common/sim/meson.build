common_sources += files(
  'board.c',
  'bus.c',
  'card.c',
  'carddata.c',
  'controls.c',
  'gather.c',
  'model.c',
  'output.c',
  'recording.c',
  'stepper.c',
  'switch.c',
)
