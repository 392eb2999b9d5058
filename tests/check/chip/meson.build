# The benchmark uses these too.
chip_rig_dep = declare_dependency(
  link_with: static_library('akchiprig', 'card.c', 'liveboard.c', 'rig.c',
    dependencies: check_dep),
  dependencies: dependency('gstreamer-controller-1.0', version: gst_req),
)

foreach name : ['board', 'changes', 'control', 'devices', 'errors', 'faults',
    'picture', 'recording', 'timeline', 'words']
  suites += [['chip', name, files(name + '.c'), chip_rig_dep]]
endforeach
