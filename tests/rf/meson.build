if config.has('HAVE_RFDEMOD')
  recipe_pages += ['radio']
  suites += [['rf', 'linesync', files('linesync.c'), []]]
  python_suites += [['rf', 'pipelines', files('pipelines.py')]]
endif
