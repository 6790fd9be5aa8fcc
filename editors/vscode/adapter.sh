#!/bin/sh
# VS Code looks for a declared adapter in the extension's folder, and not on the PATH.
exec "${CRTMCU:-crtmcu}" dap
