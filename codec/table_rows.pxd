# A row of each table as a buffer, from which numpy learns the layout the compiler chose.

from codec.ledger cimport Bin, Record, Split
from codec.tables cimport Coefficient, Ctu, Cu, Edge, InterBlock, IntraBlock, Note, Residual, Tu

cdef inline dict rows_over(void* memory):
    return {
        "ctus": <Ctu[:1]> <Ctu*> memory,
        "cus": <Cu[:1]> <Cu*> memory,
        "intra": <IntraBlock[:1]> <IntraBlock*> memory,
        "inter": <InterBlock[:1]> <InterBlock*> memory,
        "tus": <Tu[:1]> <Tu*> memory,
        "residuals": <Residual[:1]> <Residual*> memory,
        "coefficients": <Coefficient[:1]> <Coefficient*> memory,
        "edges": <Edge[:1]> <Edge*> memory,
        "splits": <Split[:1]> <Split*> memory,
        "records": <Record[:1]> <Record*> memory,
        "bins": <Bin[:1]> <Bin*> memory,
        "notes": <Note[:1]> <Note*> memory,
    }
