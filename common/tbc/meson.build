# A library of its own, so that only tbcdec depends on json-glib.
tbc_json_dep = dependency('json-glib-1.0', version: '>= 1.6',
  required: get_option('tbcdec'))
tbc_dep = dependency('', required: false)
if not tbc_json_dep.found()
  subdir_done()
endif

tbc_dep = declare_dependency(
  link_with: static_library('aktbc',
    'companions.c',
    'decoder.c',
    'grid.c',
    'jsonindex.c',
    'layout.c',
    'leader.c',
    'metadata.c',
    'pairing.c',
    'probe.c',
    'reader.c',
    'source.c',
    'system.c',
    'window.c',
    include_directories: root_inc,
    dependencies: [glib_dep, tbc_json_dep],
    pic: true,
  ),
  dependencies: tbc_json_dep,
)
