# A library of its own, so that only vbidec depends on libzvbi.
text_zvbi_dep = dependency('zvbi-0.2', version: '>= 0.2.35',
  required: get_option('vbidec'))
text_dep = dependency('', required: false)
if not text_zvbi_dep.found()
  subdir_done()
endif

text_dep = declare_dependency(
  link_with: static_library('aktext',
    'caption.c',
    'cue.c',
    'dataunit.c',
    'decoder.c',
    'info.c',
    'page.c',
    'pair.c',
    'program.c',
    'scc.c',
    'screen.c',
    'subtitles.c',
    'teletext.c',
    'xds.c',
    include_directories: root_inc,
    dependencies: [glib_dep, text_zvbi_dep],
    pic: true,
  ),
  dependencies: text_zvbi_dep,
)
