"""The passport's tables, plots and page."""
