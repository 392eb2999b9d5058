if run_python_tests
  test('recipes', python,
    args: files('recipes.py', '../../docs/recipes.md'),
    suite: ['tool', 'recipes'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
