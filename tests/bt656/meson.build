recipe_pages += ['captures']

bt656_test_dep = declare_dependency(
  link_with: static_library('bt656test', 'run.c', 'stream.c',
    dependencies: check_dep),
  compile_args: '-DKERNELS_ORC="@0@"'.format(
    meson.project_source_root() / 'common/bt656/kernels.orc'),
)

foreach name : ['damage', 'encoder', 'foreign', 'forms', 'kernels', 'live', 'output',
                'random', 'raster', 'seek']
  suites += [['bt656', name, files(name + '.c'), [bt656_test_dep]]]
endforeach

python_suites += [['bt656', 'pipelines', files('pipelines.py')]]
