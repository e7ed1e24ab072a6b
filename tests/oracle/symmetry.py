"""How many solutions there are, if turned and mirrored copies count once."""

from itertools import product

from oracle.values import Cell, Corner, Direction, Division, Link, Side


def _mover(board, swap, row_sign, column_sign):
    """A turn or a reflection, which puts the board's cells back at their top and their left."""

    def turned(row, column):
        row, column = (column, row) if swap else (row, column)
        return row * row_sign, column * column_sign

    rows, columns = zip(*(turned(cell.row, cell.column) for cell in board.cells))
    down = min(cell.row for cell in board.cells) - min(rows)
    right = min(cell.column for cell in board.cells) - min(columns)

    def move(value, ordered):
        if isinstance(value, Direction):
            return Direction(*turned(value.row, value.column))
        if isinstance(value, Cell | Corner):
            half = 0.5 * isinstance(value, Corner)
            row, column = turned(value.row - half, value.column - half)
            return type(value)(int(row + down + half), int(column + right + half))
        if isinstance(value, Link | Side):
            return value.between(*(move(end, ordered) for end in value))
        if isinstance(value, Division):
            return move(value.parts, ordered=False)
        if isinstance(value, tuple):
            return (tuple if ordered else frozenset)(move(each, ordered) for each in value)
        return value

    return move


def _is_ordered(things):
    lists = {thing for thing in things if isinstance(thing, tuple)}
    return len(set(map(frozenset, lists))) < len(lists)


def _image(move, model, name, facts):
    domain = model.domains[name]
    places = _is_ordered(domain)
    values = _is_ordered(value for options in domain.values() for value in options)
    return frozenset((move(place, places), move(value, values)) for place, value in facts)


def count_up_to_symmetry(model, solutions):
    """None if the unknowns themselves lack a symmetry of the board, where the manual is silent."""
    board = model.board
    moves = [_mover(board, *flags) for flags in product((False, True), (1, -1), (1, -1))]
    moves = [move for move in moves if move(board.cells, False) == frozenset(board.cells)]
    for name in model.answers:
        facts = [
            (place, value) for place, values in model.domains[name].items() for value in values
        ]
        if len({_image(move, model, name, facts) for move in moves}) > 1:
            return None

    def copy(move, solution):
        tables = [(name, solution[name]) for name in model.answers]
        return tuple(
            _image(move, model, name, each.items() if isinstance(each, dict) else [(None, each)])
            for name, each in tables
        )

    return len({frozenset(copy(move, each) for move in moves) for each in solutions})
