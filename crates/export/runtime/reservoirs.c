/* One period of the delay line. Like the sums below, it rounds in the simulator's order, which
 * takes the nodes four at a time. */
static void advance_line(const struct reservoir *line, const float *masks, const float *outputs,
                         const unsigned short *sources, const float *readouts, float *nodes)
{
    float now = nodes[line->nodes - 1], before_four = 0.0f, gathered = 0.0f;
    for (int node = 0; node < line->nodes; node++) {
        float z = line->bias;
        for (int i = 0; i < line->inputs; i++) z += *masks++ * outputs[sources[i]];
        for (int i = 0; i < line->outputs; i++) z += *masks++ * readouts[i];
        z += nodes[node];
        const float forcing = line->drive * (z / (1.0f + z));
        if (node % 4 == 0) before_four = now;
        gathered = node % 4 == 0 ? forcing : line->decay * gathered + forcing;
        now = node % 4 == 3 ? line->decay_over_four * before_four + gathered
                            : line->decay * now + forcing;
        nodes[node] = now;
    }
}

static float read_out(const float *weights, const float *nodes, int count)
{
    const int whole = count - count % 8;
    float total = 0.0f;
    for (int first = 0; first < 8; first++) {
        float sum = 0.0f;
        for (int node = first; node < whole; node += 8) sum += weights[node] * nodes[node];
        total += sum;
    }
    for (int node = whole; node < count; node++) total += weights[node] * nodes[node];
    return clamp(total + weights[count], -1.0f, 1.0f);
}

static void step_reservoirs(controller_state *state)
{
    const unsigned short *sources = reservoir_sources;
    const float *numbers = reservoir_numbers;
    float *nodes = state->node, *readouts = state->readout;
    for (const struct reservoir *line = reservoirs; line < reservoirs + RESERVOIRS; line++) {
        advance_line(line, numbers, state->output, sources, readouts, nodes);
        numbers += (long)line->nodes * (line->inputs + line->outputs);
        for (int i = 0; i < line->outputs; i++, numbers += line->nodes + 1) {
            *readouts++ = read_out(numbers, nodes, line->nodes);
        }
        sources += line->inputs;
        nodes += line->nodes;
    }
}
