subdir('vbi')
