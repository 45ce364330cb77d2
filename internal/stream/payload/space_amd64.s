//go:build !purego

#include "textflag.h"

// Each of XML's four spaces stands at the index of its low four bits, so only a space looks itself up.
DATA spaces<>+0(SB)/8, $0x0000000000000020
DATA spaces<>+8(SB)/8, $0x00000d00000a0900
GLOBL spaces<>(SB), RODATA|NOPTR, $16

// func squeeze(dst, text []byte) int
TEXT ·squeeze(SB), NOSPLIT, $0-56
	MOVQ            dst_base+0(FP), DI
	MOVQ            text_base+24(FP), SI
	MOVQ            text_len+32(FP), CX
	XORQ            DX, DX
	VBROADCASTI32X4 spaces<>(SB), Z0

vector:
	VMOVDQU8      (SI), Z1
	VPSHUFB       Z1, Z0, Z2
	VPCMPB        $4, Z1, Z2, K1 // not equal
	VPCOMPRESSB.Z Z1, K1, Z2
	VMOVDQU8      Z2, (DI)(DX*1)
	KMOVQ         K1, AX
	POPCNTQ       AX, AX
	ADDQ          AX, DX
	ADDQ          $64, SI
	SUBQ          $64, CX
	JNZ           vector

	VZEROUPPER
	MOVQ DX, ret+48(FP)
	RET
