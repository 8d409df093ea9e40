import { RequestSigner } from 'aws4';
import { PagewalkError } from '../base/errors';
import { withHeaders } from '../base/headers';
import type { Authorizer } from './auth';

/** Signature Version 4. The region and the service are read from an AWS host's name where they are left out. */
export interface AwsAuth {
  type: 'aws';
  accessKeyId?: string;
  secretAccessKey?: string;
  sessionToken?: string;
  region?: string;
  service?: string;
}

export function awsAuthorizer({
  accessKeyId = '',
  secretAccessKey = '',
  sessionToken,
  region,
  service,
}: AwsAuth): Authorizer {
  const credentials = {
    accessKeyId: accessKeyId.trim(),
    secretAccessKey: secretAccessKey.trim(),
    sessionToken: sessionToken?.trim() || undefined,
  };
  return {
    authorize(request) {
      const { host } = new URL(request.url);
      // A proxy may change other headers, and the signature would no longer fit.
      const own = request.headers.filter(({ name }) => /^(content-type|host|x-amz-(?!date$).*)$/i.test(name));
      const headers = Object.fromEntries(own.map(({ name, value }) => [name.toLowerCase(), value]));
      const path = request.url.slice(request.url.indexOf('/', request.url.indexOf('//') + 2));
      const signer = new RequestSigner(
        {
          host,
          path,
          method: request.method,
          body: request.body,
          headers,
          region: region || undefined,
          service: service || undefined,
        },
        credentials,
      );
      if (!signer.service)
        throw new PagewalkError(
          'bad-auth',
          `The AWS service cannot be told from the host ${host}. Name it in the auth.`,
        );
      const added = Object.entries(signer.sign().headers ?? {}).map(([name, value]) => ({
        name,
        value: String(value),
      }));
      return {
        ...request,
        headers: withHeaders(
          request.headers,
          added.filter(({ name }) => !/^host$/i.test(name)),
        ),
      };
    },
  };
}

/** `auth` with placeholders for what it leaves to the `AWS_*` variables. `has` says whether one is set. */
export function withAwsVariables(auth: AwsAuth, url: string, has: (name: string) => boolean): AwsAuth {
  const variable = (...names: string[]): string | undefined =>
    names
      .filter(has)
      .map((name) => `{{env:${name}}}`)
      .at(0);
  const keys = {
    accessKeyId: '{{env:AWS_ACCESS_KEY_ID}}',
    secretAccessKey: '{{env:AWS_SECRET_ACCESS_KEY}}',
    sessionToken: variable('AWS_SESSION_TOKEN'),
  };
  const region =
    auth.region || (/\.amazonaws\.com/.test(url) ? undefined : variable('AWS_REGION', 'AWS_DEFAULT_REGION'));
  return { ...auth, ...(!auth.accessKeyId && !auth.secretAccessKey && keys), region };
}
