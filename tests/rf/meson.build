if config.has('HAVE_RFDEMOD')
  recipe_pages += ['radio']
  python_suites += [['rf', 'pipelines', files('pipelines.py')]]
endif
