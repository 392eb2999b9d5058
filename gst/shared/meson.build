plugin_sources += files(
  'gstakbalance.c',
  'gstakdecoder.c',
  'gstakdepth.c',
  'gstakenums.c',
  'gstaklog.c',
  'gstakmeta.c',
  'gstakpad.c',
  'gstakstatus.c',
  'gstakvbimeta.c',
)
