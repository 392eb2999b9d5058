recipe_pages += ['vbi']

zvbi_dep = dependency('zvbi-0.2', required: get_option('tests'))
if not zvbi_dep.found()
  subdir_done()
endif

# The benchmark draws the same lines.
vbi_lines_dep = declare_dependency(
  link_with: static_library('akvbilines', 'lines.c',
    dependencies: [common_dep, zvbi_dep]),
  dependencies: [common_dep, zvbi_dep],
)

suites += [
  ['vbi', 'slicer', files('slicer.c'), vbi_lines_dep],
  ['vbi', 'metas', files('metas.c'), []],
]
foreach name : ['chip', 'element', 'fields', 'interval', 'rows', 'signalling']
  suites += [['vbi', name, files(name + '.c', 'frames.c'),
              [vbi_lines_dep, cvbs_support_dep]]]
endforeach

if text_dep.found()
  recipe_pages += ['subtitles']
  # The peers are FFmpeg and GStreamer's own elements, which a cross build lacks.
  foreach name : ['captions', 'pages', 'program', 'stream'] + (
      run_python_tests ? ['peers'] : [])
    suites += [['vbi', 'text-' + name,
                files('text-' + name + '.c', 'text-tape.c'), zvbi_dep]]
  endforeach
endif

python_suites += [['vbi', 'pipelines', files('pipelines.py')]]
