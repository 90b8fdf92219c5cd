"""Reading and writing files."""

from frames.files.documents import read_document
from frames.files.frame_file import read_frame
from frames.files.writing import write_atomically

__all__ = ["read_document", "read_frame", "write_atomically"]
