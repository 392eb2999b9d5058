subdir('bt656')
subdir('vbi')
