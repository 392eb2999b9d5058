common_sources += files(
  'board.c',
  'card.c',
  'controls.c',
  'gather.c',
  'leads.c',
  'model.c',
  'output.c',
  'recording.c',
  'stepper.c',
  'switch.c',
)
