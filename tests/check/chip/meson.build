chip_rig_dep = declare_dependency(
  dependencies: dependency('gstreamer-controller-1.0', version: gst_req),
  link_with: static_library('akchiprig', 'card.c', 'rig.c',
    dependencies: check_dep),
)

foreach name : ['changes', 'control', 'errors', 'faults', 'picture', 'words']
  suites += [['chip', name, files(name + '.c'), chip_rig_dep]]
endforeach
