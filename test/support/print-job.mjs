import ipp from 'ipp';

/** The body of a Print-Job request from alice, as a library that is not ours encodes it. */
export function printJob(port, queue, data, attributes) {
  return ipp.serialize({
    version: '2.0',
    operation: 'Print-Job',
    id: 1,
    'operation-attributes-tag': {
      'attributes-charset': 'utf-8',
      'attributes-natural-language': 'en',
      'printer-uri': `ipp://127.0.0.1:${port}/printers/${queue}`,
      'requesting-user-name': 'alice',
      ...attributes,
    },
    data,
  });
}
