"""How much input is taken. Each limit is well above real use, and is met before the work is."""

LARGEST_FILE_BYTES = 1_000_000
LARGEST_UNPACKED_WORKBOOK_BYTES = 3_000_000
MOST_COLUMNS = 200
MOST_RANGE_CELLS = 2_000_000  # in the rows of a sheet's merged cells and conditional formats
MOST_OFFSET_LINES = 100  # stations, and waterlines
MOST_KNUCKLES = 10
MOST_MEMBERS = 1_000
MOST_MEMBER_CHANGES = 5_000
MOST_DETAILS = 5_000
MOST_ELEMENTS = 500_000
MOST_SIDES = 100
MOST_STOCK = 200  # entries in one stock list
MOST_POSITIONS = 10_000

LARGEST_MESH_BYTES = 200_000_000  # of a mesh file and all that it includes
MOST_MESH_ELEMENTS = 1_000_000
MOST_MESH_NODES = 2_000_000
MOST_INCLUDES = 1_000
DEEPEST_INCLUDE = 20
MOST_INSTANCE_KEYWORDS = 100_000  # that the further instances of parts repeat
