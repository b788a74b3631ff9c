/**
 * Tests are many short processes, in which Node 20 spends a sixth of its time optimizing code that then hardly runs.
 * This has it wait longer. Later versions lack the flag.
 */
export const NODE_FLAGS = process.versions.node.startsWith("20.") ? ["--interrupt-budget=800000"] : [];
