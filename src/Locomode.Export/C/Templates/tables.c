/* Tables belong in flash, where most processors put whatever is const. A pointer into one is an LM_TABLE pointer, since
 * an AVR reads flash with other instructions than RAM. Define LM_TABLES_IN_RAM to trade memory for speed. */
#if defined(__AVR__) && defined(__FLASH) && !defined(__cplusplus) && !defined(__STRICT_ANSI__) &&                      \
    !defined(LM_TABLES_IN_RAM)
#define LM_TABLE const __flash
#else
#define LM_TABLE const
#if defined(__AVR__) && LM_STATE_BYTES + LM_TABLE_BYTES > LM_AVR_RAM_BYTES && LM_STATE_BYTES <= LM_AVR_RAM_BYTES
#error "The tables of $FILE do not fit in RAM. Compile this file as GNU C (-std=gnu99), which puts them in flash."
#endif
#endif

/* A Teensy 4 copies to RAM whatever is not in this section. Arm's paired loads need the alignment. */
#if defined(__IMXRT1062__) && !defined(LM_TABLES_IN_RAM)
#define LM_PLACED __attribute__((section(".progmem.lm_tables"), aligned(4)))
#elif defined(__arm__) && defined(__GNUC__)
#define LM_PLACED __attribute__((aligned(4)))
#else
#define LM_PLACED
#endif
