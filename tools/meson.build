# It uses the plugin as any application would, through properties and messages.
report_tool = executable('akdec-report',
  'report/assumptions.c',
  'report/board.c',
  'report/codes.c',
  'report/main.c',
  dependencies: [gst_dep, gst_video_dep],
  include_directories: root_inc,
  install: true,
)
