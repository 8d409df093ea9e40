import type { VNode } from 'preact';
import type { Auth } from '../../core/auth/auth';
import { Choice, Field } from '../parts/fields';
import { type FormProps, submit } from './form';
import { AwsFields, LoginFields, OAuthFields } from './renewing-auth-form';

export const AUTH_NAMES = {
  bearer: 'Bearer',
  token: 'Token',
  basic: 'Basic',
  'api-key': 'API key',
  oauth2: 'OAuth 2',
  login: 'Login request',
  aws: 'AWS signature',
} as const;
type Kind = Auth['type'] | 'none';

export function AuthForm({ form: { auth }, change }: FormProps): VNode {
  const token = auth && 'token' in auth ? auth.token : '';
  const blank = (type: Kind): Auth | undefined => {
    if (type === 'none') return undefined;
    if (type === 'oauth2') return { type, grant: 'client_credentials', tokenUrl: '', clientId: '' };
    if (type === 'login') return { type, request: { url: '' }, tokenPath: '' };
    if (type === 'aws') return { type };
    if (type === 'basic') return { type, username: '', password: '' };
    return type === 'api-key' ? { type, header: 'X-Api-Key', token } : { type, token };
  };
  const kinds = [['none', 'None'], ...Object.entries(AUTH_NAMES)] as [Kind, string][];
  return (
    <div class="fields from-top">
      <Choice<Kind>
        label="Auth type"
        value={auth?.type ?? 'none'}
        options={kinds}
        onChange={(type) => change({ auth: blank(type) })}
      />
      {auth?.type === 'api-key' && (
        <Field
          label="Header"
          value={auth.header}
          onEnter={submit}
          onChange={(header) => change({ auth: { ...auth, header } })}
        />
      )}
      {auth?.type === 'basic' && (
        <>
          <Field
            label="User name"
            value={auth.username}
            secret={auth.password === '' && auth.username.length > 19}
            onEnter={submit}
            onChange={(username) => change({ auth: { ...auth, username } })}
          />
          <Field
            label="Password"
            secret
            value={auth.password}
            onEnter={submit}
            onChange={(password) => change({ auth: { ...auth, password } })}
          />
        </>
      )}
      {auth?.type === 'oauth2' && <OAuthFields auth={auth} onChange={(to) => change({ auth: to })} />}
      {auth?.type === 'login' && <LoginFields auth={auth} onChange={(to) => change({ auth: to })} />}
      {auth?.type === 'aws' && <AwsFields auth={auth} onChange={(to) => change({ auth: to })} />}
      {auth && 'token' in auth && (
        <div class="wide">
          <Field
            label={auth.type === 'api-key' ? 'Key' : 'Token'}
            secret
            value={auth.token}
            onEnter={submit}
            onChange={(value) => change({ auth: { ...auth, token: value } })}
          />
        </div>
      )}
    </div>
  );
}
