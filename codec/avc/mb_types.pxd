# The types of each slice type are in the order of mb_type. Users see these names.
cpdef enum MbType:
    I_4x4
    I_8x8
    I_16x16
    I_PCM
    SI
    P_L0_16x16
    P_L0_L0_16x8
    P_L0_L0_8x16
    P_8x8
    P_8x8ref0
    P_Skip
    B_Direct_16x16
    B_L0_16x16
    B_L1_16x16
    B_Bi_16x16
    B_L0_L0_16x8
    B_L0_L0_8x16
    B_L1_L1_16x8
    B_L1_L1_8x16
    B_L0_L1_16x8
    B_L0_L1_8x16
    B_L1_L0_16x8
    B_L1_L0_8x16
    B_L0_Bi_16x8
    B_L0_Bi_8x16
    B_L1_Bi_16x8
    B_L1_Bi_8x16
    B_Bi_L0_16x8
    B_Bi_L0_8x16
    B_Bi_L1_16x8
    B_Bi_L1_8x16
    B_Bi_Bi_16x8
    B_Bi_Bi_8x16
    B_8x8
    B_Skip

# Intra modes in the tables: those of Intra_4x4, and the plane of 16x16 and chroma blocks.
cdef enum:
    INTRA_VERTICAL = 0
    INTRA_HORIZONTAL = 1
    INTRA_DC = 2
    INTRA_PLANE = 9
