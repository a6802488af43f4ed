//go:build !purego

// These follow cheapestPortably and spreadPortably in board.go, with the eight lanes of a block at once.

#include "go_asm.h"
#include "textflag.h"

DATA firstLanes<>+0(SB)/8, $0x0000000100000000
DATA firstLanes<>+8(SB)/8, $0x0000000300000002
DATA firstLanes<>+16(SB)/8, $0x0000000500000004
DATA firstLanes<>+24(SB)/8, $0x0000000700000006
GLOBL firstLanes<>(SB), RODATA|NOPTR, $32

DATA scalars<>+0(SB)/4, $const_lanes
DATA scalars<>+4(SB)/4, $const_laneMask
DATA scalars<>+8(SB)/4, $const_noRank
GLOBL scalars<>(SB), RODATA|NOPTR, $12

// GATHER sets result to row[index], lane by lane. It spoils Y7.
#define GATHER(row, index, result) \
	VPCMPEQD   Y7, Y7, Y7;             \
	VXORPS     result, result, result; \
	VGATHERDPS Y7, (row)(index*4), result

// func cheapestAVX2(b *board, q *query) rank
TEXT ·cheapestAVX2(SB), NOSPLIT, $0-20
	MOVQ         b+0(FP), BX
	MOVQ         q+8(FP), DX
	MOVQ         query_in(DX), R8
	MOVQ         query_out(DX), R9
	MOVQ         query_timeIn(DX), R10
	MOVQ         query_timeOut(DX), R11
	MOVBLZX      query_windows(DX), R12
	MOVBLZX      query_waits(DX), R13
	LEAQ         board_blocks(BX), SI
	LEAQ         board_clocks(BX), DI
	VMOVSS       query_limit(DX), X8
	VXORPS       Y9, Y9, Y9
	VMOVDQU      firstLanes<>(SB), Y10  // the block's lanes
	VPBROADCASTD scalars<>+0(SB), Y11
	VPBROADCASTD scalars<>+4(SB), Y12
	VPBROADCASTD scalars<>+8(SB), Y13   // the best rank so far
	XORL         CX, CX
	JMP          more

block:
	MOVBLZX  board_owner(BX)(CX*1), AX
	IMULQ    $tariff__size, AX
	LEAQ     board_tariffs(BX)(AX*1), AX
	VUCOMISS tariff_base(AX), X8
	JLS      next

	VMOVDQU block_from(SI), Y0
	VMOVDQU block_to(SI), Y1
	GATHER(R8, Y0, Y2) // there
	GATHER(R9, Y1, Y3) // onward
	VADDPS  Y3, Y2, Y4
	VSUBPS  block_leg(SI), Y4, Y4 // detour

	VBROADCASTSS tariff_rate(AX), Y5
	VMULPS       Y4, Y5, Y5
	VBROADCASTSS tariff_base(AX), Y6
	VADDPS       Y5, Y6, Y5 // price

	TESTL R12, R12
	JZ    ranking
	TESTQ R10, R10
	JZ    lateness
	GATHER(R10, Y0, Y2)
	GATHER(R11, Y1, Y3)

lateness:
	VBROADCASTSS tariff_pace(AX), Y6
	VMULPS       Y6, Y2, Y2
	VMULPS       Y6, Y3, Y3
	VBROADCASTSS tariff_depart(AX), Y0
	VADDPS       clock_gone(DI), Y0, Y0
	VMAXPS       clock_leave(DI), Y0, Y0
	VADDPS       Y2, Y0, Y0 // arrive
	VBROADCASTSS query_opens(DX), Y1
	VMAXPS       Y0, Y1, Y1 // start
	VBROADCASTSS query_closes(DX), Y14
	VSUBPS       Y14, Y0, Y0
	VBROADCASTSS tariff_stay(AX), Y7
	VADDPS       Y7, Y1, Y6
	VADDPS       Y3, Y6, Y6
	VSUBPS       clock_due(DI), Y6, Y6
	VMAXPS       Y6, Y0, Y0 // late
	VBROADCASTSS tariff_late(AX), Y6
	VSUBPS       Y6, Y0, Y0
	VMAXPS       Y9, Y0, Y0
	VBROADCASTSS query_weight(DX), Y6
	VMULPS       Y6, Y0, Y0
	VADDPS       Y0, Y5, Y5

	TESTL        R13, R13
	JZ           ranking
	VADDPS       clock_gone(DI), Y2, Y2 // reach
	VADDPS       Y7, Y2, Y7
	VADDPS       Y3, Y7, Y7             // next
	VSUBPS       Y2, Y1, Y1
	VSUBPS       clock_reach(DI), Y7, Y0
	VBROADCASTSS tariff_earliest(AX), Y6
	VSUBPS       Y0, Y6, Y0
	VMAXPS       Y0, Y1, Y1             // earliest
	VMOVUPS      clock_due(DI), Y0
	VSUBPS       Y7, Y0, Y0
	VSUBPS       Y2, Y14, Y14
	VMINPS       Y14, Y0, Y0
	VBROADCASTSS tariff_latest(AX), Y6
	VMINPS       Y6, Y0, Y0
	VSUBPS       Y0, Y1, Y1
	VMAXPS       Y9, Y1, Y1             // wait
	VBROADCASTSS tariff_pay(AX), Y6
	VMULPS       Y6, Y1, Y0
	VADDPS       Y0, Y5, Y5
	VBROADCASTSS tariff_perPace(AX), Y6
	VMULPS       Y6, Y1, Y0
	VADDPS       Y0, Y4, Y4

ranking:
	VBROADCASTSS tariff_allowance(AX), Y6
	VSUBPS       Y6, Y4, Y4
	VMAXPS       Y9, Y4, Y4
	VBROADCASTSS tariff_steep(AX), Y6
	VMULPS       Y6, Y4, Y4
	VADDPS       Y4, Y5, Y5

	VPANDN  Y5, Y12, Y5
	VPOR    Y10, Y5, Y5
	VPMINSD Y5, Y13, Y13

next:
	VPADDD Y11, Y10, Y10
	ADDQ   $block__size, SI
	ADDQ   $clock__size, DI
	INCQ   CX

more:
	CMPQ CX, board_count(BX)
	JLT  block

	VEXTRACTI128 $1, Y13, X0
	VPMINSD      X0, X13, X0
	VPSHUFD      $0x4e, X0, X1
	VPMINSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMINSD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+16(FP)
	VZEROUPPER
	RET

// func spreadAVX2(b *board, r *ripple)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-16
	MOVQ         b+0(FP), BX
	MOVQ         r+8(FP), DX
	MOVQ         ripple_blocks(DX), CX
	VBROADCASTSS ripple_at(DX), Y8
	VBROADCASTSS ripple_delay(DX), Y9
	VBROADCASTSS ripple_leave(DX), Y10
	VBROADCASTSS ripple_due(DX), Y11
	JMP          more

block:
	BSFQ  CX, AX
	BTRQ  AX, CX
	IMULQ $clock__size, AX
	LEAQ  board_clocks(BX)(AX*1), DI

	VMOVUPS clock_gone(DI), Y0
	VCMPPS  $0x1e, Y8, Y0, Y1 // the lanes after the new stop
	VANDPS  Y9, Y1, Y2
	VADDPS  Y2, Y0, Y0
	VMOVUPS Y0, clock_gone(DI)
	VADDPS  clock_reach(DI), Y2, Y2
	VMOVUPS Y2, clock_reach(DI)

	VMOVUPS   clock_leave(DI), Y3
	VADDPS    Y10, Y0, Y0
	VMAXPS    Y3, Y0, Y0
	VBLENDVPS Y1, Y0, Y3, Y3
	VMOVUPS   Y3, clock_leave(DI)

	VMOVUPS   clock_due(DI), Y3
	VADDPS    Y11, Y2, Y2
	VMINPS    Y3, Y2, Y2
	VBLENDVPS Y1, Y3, Y2, Y3
	VMOVUPS   Y3, clock_due(DI)

more:
	TESTQ CX, CX
	JNZ   block
	VZEROUPPER
	RET
