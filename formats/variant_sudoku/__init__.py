"""The addresses of variant Sudoku, read into calls of its model and written from them."""
