; Start-up code: sets both stacks and the variables, then calls main(). The firmware may export
; irq_handler and nmi_handler; on the WT6016 they are those of INT1 and INT0.

        .export   reset, no_handler
        .export   __STARTUP__ : absolute = 1
        .import   _main, irq_handler, nmi_handler, zerobss, copydata
        .import   __STACK_TOP__, __CSTACK_START__, __CSTACK_SIZE__
        .importzp sp

        .segment "STARTUP"
reset:  ldx #<__STACK_TOP__
        txs
        cld
        lda #<(__CSTACK_START__ + __CSTACK_SIZE__)
        sta sp
        lda #>(__CSTACK_START__ + __CSTACK_SIZE__)
        sta sp+1
        jsr zerobss
        jsr copydata
        jsr _main
halt:   jmp halt                ; until the watchdog resets the chip

no_handler:
        rti

        .segment "VECTORS"
        .addr nmi_handler, reset, irq_handler
