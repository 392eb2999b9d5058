suites += [
  ['bus', 'port', files('port.c'), []],
  ['bus', 'switch', files('switch.c'), []],
]
