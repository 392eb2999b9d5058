suites += [
  ['cvbs', 'picture', files('picture.c'), []],
]
