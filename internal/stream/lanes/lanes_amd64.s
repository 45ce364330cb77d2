//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Z0 to Z7 are the working variables and Z16 to Z31 the message schedule, each with one message to a lane.
// Z8 to Z11 are scratch. The names are those of FIPS 180-4, 6.2.2.

#define LOW  Z13
#define HIGH Z14
#define SWAP Z15

// The truth tables of VPTERNLOGD.
#define XOR3 $0x96
#define CH   $0xCA
#define MAJ  $0xE8

// LOAD reads one lane's block.
#define LOAD(lane, w) \
	MOVQ       (8*lane)(SI), AX; \
	PREFETCHT0 256(AX)(DX*1);    \
	VMOVDQU32  (AX)(DX*1), w;    \
	VPSHUFB    SWAP, w, w

// WEAVE interleaves the words of two vectors. Done between those 8, 4, 2 and 1 apart, it transposes all sixteen.
#define WEAVE(x, y) \
	VMOVDQA32 x, Z8;       \
	VPERMT2D  y, LOW, x;   \
	VPERMT2D  Z8, HIGH, y

#define WEAVE4(a, b, c, d, e, f, g, h) WEAVE(a, e); WEAVE(b, f); WEAVE(c, g); WEAVE(d, h)

// SIGMA leaves in Z8 the sum, bit by bit, of two rotations of x and a third rotation or a shift.
#define SIGMA(x, r1, r2, THIRD, r3) \
	VPRORD     $r1, x, Z8; \
	VPRORD     $r2, x, Z9; \
	THIRD      $r3, x, Z10; \
	VPTERNLOGD XOR3, Z10, Z9, Z8

// ROUND leaves the new e in d, and the new a in h.
#define ROUND(t, a, b, c, d, e, f, g, h, w) \
	VPADDD.BCST (4*t)(BX), w, Z11;  \
	VPADDD      Z11, h, h;          \
	VMOVDQA32   e, Z11;             \
	VPTERNLOGD  CH, g, f, Z11;      \
	VPADDD      Z11, h, h;          \
	SIGMA(e, 6, 11, VPRORD, 25);    \
	VPADDD      Z8, h, h;           \
	VPADDD      h, d, d;            \
	VMOVDQA32   a, Z11;             \
	VPTERNLOGD  MAJ, c, b, Z11;     \
	SIGMA(a, 2, 13, VPRORD, 22);    \
	VPADDD      Z11, Z8, Z8;        \
	VPADDD      Z8, h, h

// EXTEND turns w into the word of the schedule sixteen later, from those 1, 9 and 14 later.
#define EXTEND(w, w1, w9, w14) \
	VPADDD w9, w, w;                \
	SIGMA(w1, 7, 18, VPSRLD, 3);    \
	VPADDD Z8, w, w;                \
	SIGMA(w14, 17, 19, VPSRLD, 10); \
	VPADDD Z8, w, w

#define IGNORE(w, w1, w9, w14)

#define SIXTEEN_ROUNDS(NEXT) \
	ROUND(0, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z16); NEXT(Z16, Z17, Z25, Z30); \
	ROUND(1, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z17); NEXT(Z17, Z18, Z26, Z31); \
	ROUND(2, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z18); NEXT(Z18, Z19, Z27, Z16); \
	ROUND(3, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z19); NEXT(Z19, Z20, Z28, Z17); \
	ROUND(4, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z20); NEXT(Z20, Z21, Z29, Z18); \
	ROUND(5, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z21); NEXT(Z21, Z22, Z30, Z19); \
	ROUND(6, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z22); NEXT(Z22, Z23, Z31, Z20); \
	ROUND(7, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z23); NEXT(Z23, Z24, Z16, Z21); \
	ROUND(8, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z24); NEXT(Z24, Z25, Z17, Z22); \
	ROUND(9, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z25); NEXT(Z25, Z26, Z18, Z23); \
	ROUND(10, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z5, Z26); NEXT(Z26, Z27, Z19, Z24); \
	ROUND(11, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z4, Z27); NEXT(Z27, Z28, Z20, Z25); \
	ROUND(12, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z3, Z28); NEXT(Z28, Z29, Z21, Z26); \
	ROUND(13, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z2, Z29); NEXT(Z29, Z30, Z22, Z27); \
	ROUND(14, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z1, Z30); NEXT(Z30, Z31, Z23, Z28); \
	ROUND(15, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z0, Z31); NEXT(Z31, Z16, Z24, Z29); \
	ADDQ $64, BX

#define KEEP(word, v) VPADDD (64*word)(DI), v, v; VMOVDQU32 v, (64*word)(DI)

// func compress(state *[8]vector, data *[Width]*byte, size int, t *tables)
TEXT ·compress(SB), NOSPLIT, $0-32
	MOVQ state+0(FP), DI
	MOVQ data+8(FP), SI
	MOVQ size+16(FP), R8
	MOVQ t+24(FP), R9
	XORQ DX, DX

	VMOVDQU32 tables_low(R9), LOW
	VMOVDQU32 tables_high(R9), HIGH
	VMOVDQU32 tables_swap(R9), SWAP
	VMOVDQU32 0(DI), Z0
	VMOVDQU32 64(DI), Z1
	VMOVDQU32 128(DI), Z2
	VMOVDQU32 192(DI), Z3
	VMOVDQU32 256(DI), Z4
	VMOVDQU32 320(DI), Z5
	VMOVDQU32 384(DI), Z6
	VMOVDQU32 448(DI), Z7

block:
	LOAD(0, Z16); LOAD(1, Z17); LOAD(2, Z18); LOAD(3, Z19)
	LOAD(4, Z20); LOAD(5, Z21); LOAD(6, Z22); LOAD(7, Z23)
	LOAD(8, Z24); LOAD(9, Z25); LOAD(10, Z26); LOAD(11, Z27)
	LOAD(12, Z28); LOAD(13, Z29); LOAD(14, Z30); LOAD(15, Z31)

	WEAVE4(Z16, Z17, Z18, Z19, Z24, Z25, Z26, Z27)
	WEAVE4(Z20, Z21, Z22, Z23, Z28, Z29, Z30, Z31)
	WEAVE4(Z16, Z17, Z18, Z19, Z20, Z21, Z22, Z23)
	WEAVE4(Z24, Z25, Z26, Z27, Z28, Z29, Z30, Z31)
	WEAVE4(Z16, Z17, Z20, Z21, Z18, Z19, Z22, Z23)
	WEAVE4(Z24, Z25, Z28, Z29, Z26, Z27, Z30, Z31)
	WEAVE4(Z16, Z18, Z20, Z22, Z17, Z19, Z21, Z23)
	WEAVE4(Z24, Z26, Z28, Z30, Z25, Z27, Z29, Z31)

	LEAQ tables_rounds(R9), BX
	MOVQ $3, CX

rounds:
	SIXTEEN_ROUNDS(EXTEND)
	DECQ CX
	JNZ  rounds
	SIXTEEN_ROUNDS(IGNORE)

	KEEP(0, Z0); KEEP(1, Z1); KEEP(2, Z2); KEEP(3, Z3)
	KEEP(4, Z4); KEEP(5, Z5); KEEP(6, Z6); KEEP(7, Z7)
	ADDQ $64, DX
	CMPQ DX, R8
	JB   block
	VZEROUPPER
	RET
