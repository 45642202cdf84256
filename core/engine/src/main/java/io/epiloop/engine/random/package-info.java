/**
 * Random number generators and samplers that give the same bits on every machine.
 *
 * <p>May use: no other package.
 */
package io.epiloop.engine.random;
