/** A text field of a multipart body, and where its value stands. */
export interface MultipartField {
  name: string;
  value: string;
  start: number;
}

export function isMultipart(body: string | undefined): body is string {
  return body !== undefined && /^\s*--\S+\r?\ncontent-(disposition|type):/i.test(body);
}

export function multipartFields(body: string): MultipartField[] {
  const boundary = boundaryOf(body);
  let offset = 0;
  return body.split(boundary).flatMap((part) => {
    const start = offset;
    offset += part.length + boundary.length;
    const [, head, value] = /^(\r?\n[^]*?\r?\n\r?\n)([^]*?)\r?\n$/.exec(part) ?? [];
    const name = head && /;\s*name="?([^";\r\n]+)/i.exec(head)?.[1];
    return name ? { name, value, start: start + head.length } : [];
  });
}

/** `body` with one field set or added. A value cannot end its part, as the boundary is taken out of it. */
export function withMultipartField(body: string, name: string, text: string): string {
  const boundary = boundaryOf(body);
  const value = text.replaceAll(boundary, '');
  const field = multipartFields(body).find((each) => each.name === name);
  if (field) return body.slice(0, field.start) + value + body.slice(field.start + field.value.length);
  const end = body.includes(`${boundary}--`) ? body.lastIndexOf(`${boundary}--`) : body.length;
  const part = [
    boundary,
    `Content-Disposition: form-data; name="${name.replace(/["\r\n]/g, '')}"`,
    '',
    value,
    '',
  ];
  return body.slice(0, end) + part.join(body.includes('\r\n') ? '\r\n' : '\n') + body.slice(end);
}

export function boundaryOf(body: string): string {
  return /--\S+/.exec(body)?.[0] ?? '--';
}
