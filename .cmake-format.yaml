# For cmake-lint: a folder's own variables are in lower case here.
lint:
  private_var_pattern: '[a-z][0-9a-z_]+'
  public_var_pattern: '[A-Za-z][0-9A-Za-z_]+'
format:
  line_width: 100
