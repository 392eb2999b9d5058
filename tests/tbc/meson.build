if config.has('HAVE_TBCDEC')
  recipe_pages += ['tbc']
  python_suites += [['tbc', 'files', files('files.py')]]
endif
