subdir('bt656')
subdir('chip')
subdir('vbi')
